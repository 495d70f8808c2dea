import os

from django.core.wsgi import get_wsgi_application

from portal.operations import starting

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "portal.settings")

application = get_wsgi_application()
starting.refuse_if_unsafe()
