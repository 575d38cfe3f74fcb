"""Who works in a project, and who has been invited to."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from editors.forms.people import InvitationForm, MemberForm
from editors.http import Request, number
from editors.views.entry import secret_link
from translation import permissions
from translation.models import Membership
from translation.models.invitation import Invitation
from translation.permissions import Access
from translation.services.people import accounts, invitations, mail


def page(request: Request, pk: int) -> HttpResponse:
    access = permissions.project_access(request.user, pk)
    memberships = access.project.memberships.select_related("user").order_by("user__username")
    form = MemberForm(request, access, initial=_chosen_member(request, access))
    if form.is_bound:
        access.require_manage()
    if form.is_valid():
        accounts.set_member(access.project, **form.cleaned_data)
        return redirect("members", pk)
    context = {
        "access": access,
        "project": access.project,
        "form": form,
        "memberships": memberships,
        "invitations": invitations.open_invitations().filter(project=access.project),
    }
    return render(request, "people/members.html", context)


@require_POST
def remove(request: Request, pk: int, membership: int) -> HttpResponse:
    member = permissions.managed_project(request.user, pk).find(Membership, membership)
    accounts.remove_member(member)
    return redirect("projects") if member.user == request.user else redirect("members", pk)


@never_cache
def invite(request: Request, pk: int) -> HttpResponse:
    access = permissions.managed_project(request.user, pk)
    form, link = InvitationForm(request, access), ""
    if form.is_valid():
        invitation, secret = invitations.invite(access.project, access.user, **form.cleaned_data)
        link = secret_link(request, "join", secret)
        if invitations.send_invitation(invitation, link):
            messages.success(request, f"The link was sent to {invitation.email}.")
        elif invitation.email:
            cause = "The mail server did not take it" if mail.can_send() else "Mail is not set up"
            messages.warning(request, f"{cause}, so please send the link yourself.")
    context = {
        "access": access,
        "project": access.project,
        "form": form,
        "link": link,
        "days": invitations.DAYS_VALID,
    }
    return render(request, "people/invite.html", context)


@require_POST
def withdraw_invitation(request: Request, pk: int, invitation: int) -> HttpResponse:
    invitations.withdraw(permissions.managed_project(request.user, pk).find(Invitation, invitation))
    return redirect("members", pk)


def _chosen_member(request: Request, access: Access) -> dict[str, object]:
    member = access.project.memberships.filter(pk=number(request.GET.get("change"))).first()
    if member is None:
        return {}
    return {"user": member.user.username, "role": member.role, "languages": member.languages}
