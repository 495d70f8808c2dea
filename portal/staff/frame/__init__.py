"""What all staff pages share: the site, roles, menu, actions, panels, export and history."""
