"""What a person does on a page, by keyboard."""

from portal.demo import logins


def press(page, name):
    with page.expect_navigation():
        page.locator("main").get_by_role("button", name=name).first.press("Enter")


def follow(page, name):
    with page.expect_navigation():
        page.get_by_role("link", name=name).first.press("Enter")


def fill(page, **values):
    for name, value in values.items():
        page.locator(f"main [name={name}]:visible").fill(value)


def choose(page, **values):
    for name, value in values.items():
        option = f"[name={name}]" if value is True else f"[name={name}][value='{value}']"
        page.press(f"{option}:visible", "Space")


def log_in(page, email, password=logins.PASSWORD):
    page.context.clear_cookies()
    page.goto("/konto/anmelden/")
    fill(page, login=email, password=password)
    press(page, "Anmelden")
