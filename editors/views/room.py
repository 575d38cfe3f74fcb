"""What takes the space, and backups. Both stand on the admins' system page."""

from contextlib import suppress

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.template.defaultfilters import filesizeformat
from django.urls import reverse
from django.views.decorators.http import require_POST

from editors.forms.backups import ScheduleForm
from editors.http import Request, errors_as_messages, number
from editors.plots import Bars, stacked_bars
from engine.errors import InputError
from translation import permissions
from translation.backup import schedule
from translation.services.managing import clearing, room
from translation.services.system import storage

ITEMS_SHOWN = 10


def survey(request: Request) -> HttpResponse:
    """A part of the page that is loaded apart, since it lists the whole storage."""
    permissions.require_admin(request.user)
    try:
        sizes, problem = storage.sizes(), ""
    except (OSError, storage.StorageAway) as error:
        sizes, problem = {}, getattr(error, "strerror", None) or str(error)
    items = clearing.deletable(sizes)
    shares = {"Files": room.in_storage(sizes), "Database": room.in_database()}
    context = {
        "problem": problem,
        "plots": [_plot(title, own) for title, own in shares.items() if own],
        "items": items if "all" in request.GET else items[:ITEMS_SHOWN],
        "count": len(items),
        "total": sum(item.size for item in items),
    }
    return render(request, "system/_room.html", context)


@require_POST
def delete(request: Request) -> HttpResponse:
    permissions.require_admin(request.user)
    with errors_as_messages(request):
        if request.POST.get("kind") not in list(clearing.ItemKind):
            raise InputError("Choose what to delete.")
        with suppress(Http404):  # another admin was quicker
            clearing.delete(clearing.ItemKind(request.POST["kind"]), number(request.POST.get("id")))
        messages.success(request, "It was deleted for good.")
    return redirect("system")


@require_POST
def set_schedule(request: Request) -> HttpResponse:
    permissions.require_admin(request.user)
    if (form := ScheduleForm(request)).is_valid():
        schedule.change(**form.cleaned_data)
        messages.success(request, "The schedule of backups was saved.")
    else:
        messages.error(request, f"Choose a time, and keep 1 to {schedule.MOST_KEPT} backups.")
    return redirect("system")


@require_POST
def back_up(request: Request) -> HttpResponse:
    permissions.require_admin(request.user)
    schedule.request_backup()
    return redirect(reverse("system", fragment="backups"))


def _plot(title: str, shares: list[room.Share]) -> Bars:
    title = f"{title}: {filesizeformat(sum(share.size for share in shares))}"
    plot = stacked_bars(title, ["Bytes"], [(share.name, [share.size]) for share in shares])
    captions = (filesizeformat(share.size) for share in shares)
    return plot._replace(bars=[bar._replace(caption=next(captions)) for bar in plot.bars])
