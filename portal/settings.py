SECRET_KEY = "x"
INSTALLED_APPS = ["portal.billing", "portal.journeys"]
LANGUAGE_CODE = "de"
