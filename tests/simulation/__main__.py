from tests.simulation import boot  # noqa: F401
from tests.simulation.command import main

raise SystemExit(main())
