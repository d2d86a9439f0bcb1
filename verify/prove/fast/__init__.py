"""The fast provers. They leave no witness, so what they alone show stands as a hole. Finders borrow their proposals."""
