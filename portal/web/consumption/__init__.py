"""A smart meter's quarter hours, and a dynamic tariff's prices."""
