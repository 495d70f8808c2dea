from importlib import import_module
from pkgutil import walk_packages

from django.contrib.admin import apps as admin_apps
from django.db.models.signals import post_migrate
from django.utils.module_loading import import_string

from portal import staff


class StaffAdminConfig(admin_apps.SimpleAdminConfig):
    """Django's admin with our site, filled from this package's folders and from nowhere else."""

    default = False
    default_site = "portal.staff.frame.site.StaffSite"

    def ready(self) -> None:
        super().ready()
        for module in walk_packages(staff.__path__, f"{staff.__name__}."):
            import_module(module.name)
        post_migrate.connect(import_string("portal.staff.frame.grants.keep_in_step"), sender=self)
