import threading
from concurrent.futures import ThreadPoolExecutor

from django.db import connection

from portal.base import locks


def test_a_lock_has_one_holder_and_is_free_afterwards(db):
    def try_from_elsewhere(name):
        def attempt():
            with locks.hold(name) as is_ours:
                pass
            connection.close()
            return is_ours

        with ThreadPoolExecutor() as pool:
            return pool.submit(attempt).result()

    with locks.hold("one") as is_ours:
        assert (is_ours, try_from_elsewhere("one"), try_from_elsewhere("two")) == (
            True,
            False,
            True,
        )
    assert try_from_elsewhere("one")


def test_those_who_wait_for_a_lock_get_it_one_at_a_time(db):
    inside = threading.Lock()

    def take(_):
        for _ in range(30):
            with locks.hold("busy", wait=True):
                assert inside.acquire(blocking=False)
                threading.Event().wait(0.001)
                inside.release()
        connection.close()

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(take, range(4)))
