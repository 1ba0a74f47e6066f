"""What cases cost: the deaths and intensive-care admissions that follow them."""
