"""How any answer is judged and its verdict shown. Each module in the folder above belongs to one lesson."""
