from portal.base import jobs


def as_a_request(view):
    jobs.AfterTheViewMiddleware(lambda request: view())(None)
