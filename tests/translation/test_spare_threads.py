import threading

from translation.deployment.spare_threads import ThreadsWithSpares


def test_a_request_is_served_while_sixteen_others_wait_for_a_lock():
    threads, unlocked = ThreadsWithSpares(3), threading.Event()
    waiting = [threads.submit(unlocked.wait) for _ in range(16)]
    assert threads.submit(str.upper, "ok").result(60) == "OK"
    assert not any(each.done() for each in waiting)
    unlocked.set()
    assert all(each.result(60) for each in waiting)
    assert isinstance(threads.submit(int, "x").exception(60), ValueError)
