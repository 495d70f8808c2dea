"""Controllable devices (§14a EnWG): their modules, meters and levy exemptions."""
