"""Taking back what other languages' confirmed texts have changed in a draft."""

from engine.errors import InputError
from translation.models import State, Target
from translation.services.targets import locked_target, redraft, save_remarks


def set_refusal(target: Target, *, refuses: bool) -> Target:
    """Has a draft made again without those texts from now on, or with them once more.

    Picks and answers hold either way.
    """
    with locked_target(target) as target:
        if target.state != State.DRAFT:
            raise InputError("Someone has worked on this text, so it follows no other language.")
        target.refuses_steering = refuses
        save_remarks([target])
        redraft(target.document.project, [target.pk])
    return target
