"""Who works in a project, and who has been invited to."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from editors.forms.people import InvitationForm, MemberForm
from editors.http import Request, errors_as_messages, number
from translation import permissions
from translation.models import Membership, Role
from translation.models.invitation import Invitation
from translation.services.people import accounts, invitations, mail
from translation.services.people.credentials import secret_link

LINK = "invitation"


def page(request: Request, pk: int) -> HttpResponse:
    access = permissions.project_access(request.user, pk)
    memberships = access.project.memberships.select_related("user").order_by("user__username")
    member = memberships.filter(pk=number(request.GET.get("change"))).first()
    form = MemberForm(request, access, member)
    if form.is_bound:
        access.require_manage()
    if form.is_valid():
        with form.reporting_errors():
            if member and form.cleaned_data["role"] != Role.MANAGER:
                accounts.require_other_manager(member, request.user)
            accounts.set_member(access.project, **form.cleaned_data)
            return redirect("members", pk)
    context = {
        "access": access,
        "project": access.project,
        "form": form,
        "member": member,
        "memberships": memberships,
        "invitations": invitations.open_invitations().filter(project=access.project),
    }
    return render(request, "people/members.html", context)


@require_POST
def remove(request: Request, pk: int, membership: int) -> HttpResponse:
    member = permissions.managed_project(request.user, pk).find(Membership, membership)
    with errors_as_messages(request):
        accounts.require_other_manager(member, request.user)
        accounts.remove_member(member)
        if member.user == request.user:
            return redirect("projects")
    return redirect("members", pk)


@never_cache
def invite(request: Request, pk: int) -> HttpResponse:
    access = permissions.managed_project(request.user, pk)
    form = InvitationForm(request, access)
    if form.is_valid():
        invitation, secret = invitations.invite(access.project, access.user, **form.cleaned_data)
        link = secret_link(request, "join", secret)
        if invitations.send_invitation(invitation, link):
            messages.success(request, f"The link was sent to {invitation.email}.")
        elif invitation.email:
            cause = "The mail server did not take it" if mail.can_send() else "Mail is not set up"
            messages.warning(request, f"{cause}, so please send the link yourself.")
        # A reload must not make a second link. The secret waits in a cookie, not in our store.
        response = redirect("invite", pk)
        response.set_signed_cookie(
            LINK,
            link,
            max_age=60,
            path=request.path,
            secure=request.is_secure(),
            httponly=True,
            samesite="Strict",
        )
        return response
    context = {
        "access": access,
        "project": access.project,
        "form": form,
        "link": request.get_signed_cookie(LINK, "", max_age=60),
        "days": invitations.DAYS_VALID,
    }
    page = render(request, "people/invite.html", context)
    page.delete_cookie(LINK, path=request.path)
    return page


@require_POST
def withdraw_invitation(request: Request, pk: int, invitation: int) -> HttpResponse:
    invitations.withdraw(permissions.managed_project(request.user, pk).find(Invitation, invitation))
    return redirect("members", pk)
