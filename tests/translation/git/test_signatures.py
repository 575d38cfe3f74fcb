"""The expected signatures are the examples of GitHub's manual and of Standard Webhooks."""

from translation.git.signatures import is_signed, standard_signature

SECRET, MESSAGE = "whsec_MfKQ9r8GKYqrTwjUPD8ILPZIo2LaLaSw", "msg_p5jXN8AQM9LWM0D4loKWxJek"
BODY, SIGNATURE = b'{"test": 2432232314}', "v1,g0hM9SsE+OTPJTGt/tmIKtSyZlE3uFJELVlNIOLJ1OE="


def test_githubs_signature():
    digest = "757107ea0eb2509fc211221cce984b8a37570b6d7586c22c46f4379c8b043e17"
    headers, secret = {"X-Hub-Signature-256": f"sha256={digest}"}, "It's a Secret to Everybody"
    assert is_signed(headers, b"Hello, World!", secret)
    assert not is_signed(headers, b"Hello, World?", secret)


def test_the_standards_signature_which_is_also_that_of_gitlabs_signing_token():
    assert standard_signature(SECRET, MESSAGE, 1614265330, BODY) == SIGNATURE
    headers = {
        "webhook-id": MESSAGE,
        "webhook-timestamp": "1614265330",
        "webhook-signature": f"v1,older {SIGNATURE}",
    }
    assert is_signed(headers, BODY, SECRET)
    assert not is_signed(headers | {"webhook-id": "another"}, BODY, SECRET)
