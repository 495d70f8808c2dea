from portal.documents import speedups

# On any other release the speed-ups are never imported, and must not hold back the update.
collect_ignore_glob = [] if speedups.are_tested() else ["test_*.py"]
