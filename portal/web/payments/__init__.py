"""The statement of account, the instalment, the payment day and an account for a refund."""
