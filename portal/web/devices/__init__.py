"""A customer's controllable devices: their module, levy exemptions and smart meter."""
