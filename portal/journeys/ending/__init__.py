"""How a contract ends: by withdrawal, cancellation, a move, or the supplier's notice."""
