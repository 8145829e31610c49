"""What every widget is built from. Each module in the folder above belongs to one lesson."""
