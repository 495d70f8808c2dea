from django.contrib import admin

from portal.staff.frame import menu
from portal.staff.frame.pages import StaffAdmin
from portal.staff.frame.roles import Role
from portal.supplier.models import ComparisonGroup, FuelMix, FuelProduct, WeightProfile


@admin.register(FuelMix)
class FuelMixAdmin(StaffAdmin):
    menu = (menu.MASTER_DATA, 50)
    editors = (Role.TARIFFS,)
    columns = ["year", "scope", "product", "co2"]
    list_select_related = ["product"]
    list_filter = ["year"]
    save_as = True


@admin.register(FuelProduct)
class FuelProductAdmin(StaffAdmin):
    menu = (menu.MASTER_DATA, 60)
    editors = (Role.TARIFFS,)
    columns = ["name", "name_en"]


@admin.register(ComparisonGroup)
class ComparisonGroupAdmin(StaffAdmin):
    menu = (menu.MASTER_DATA, 70)
    editors = (Role.TARIFFS,)
    columns = ["name", "use", "kwh"]


@admin.register(WeightProfile)
class WeightProfileAdmin(StaffAdmin):
    menu = (menu.MASTER_DATA, 80)
    editors = (Role.TARIFFS,)
    columns = ["name", "january", "april", "july", "october"]
