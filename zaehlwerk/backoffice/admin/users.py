"""Clerks and their roles. Customers' logins are not managed here."""

from typing import Any

from allauth.mfa.models import Authenticator
from django.contrib import admin, messages
from django.contrib.auth import admin as auth_admin
from django.contrib.auth.models import Group, Permission, User
from django.db.models import QuerySet
from django.forms import CheckboxSelectMultiple
from django.http import HttpRequest
from unfold import forms
from unfold.admin import ModelAdmin

from zaehlwerk.backoffice.roles import ROLES

_VERBS = {"view": "ansehen", "add": "anlegen", "change": "ändern", "delete": "löschen"}

admin.site.unregister([User, Group])


def _is_superuser(request: HttpRequest) -> bool:
    return isinstance(request.user, User) and request.user.is_superuser


@admin.register(User)
class UserAdmin(auth_admin.UserAdmin[User], ModelAdmin):
    form = forms.UserChangeForm
    add_form = forms.UserCreationForm
    add_form_template = None
    change_password_form = forms.AdminPasswordChangeForm
    list_display = ("username", "first_name", "last_name", "roles", "is_active", "last_login")
    list_filter = ("groups", "is_active")
    filter_horizontal = ()
    actions = ["reset_second_factor"]
    fieldsets = (
        (None, {"fields": ("username", "password", "first_name", "last_name", "email")}),
        ("Zugang", {"fields": ("is_active", "groups", "is_superuser")}),
    )
    add_fieldsets = ((None, {"fields": ("username", "password1", "password2", "groups")}),)

    @admin.display(description="Rollen")
    def roles(self, user: User) -> str:
        return "Administrator" if user.is_superuser else ", ".join(map(str, user.groups.all()))

    @admin.action(description="Zweiten Faktor zurücksetzen", permissions=["change"])
    def reset_second_factor(self, request: HttpRequest, users: QuerySet[User]) -> None:
        allowed = [user for user in users if self.has_change_permission(request, user)]
        Authenticator.objects.filter(user__in=allowed).delete()
        for user in allowed:
            self.log_change(request, user, "Zweiter Faktor zurückgesetzt.")
        messages.success(request, f"Zweiter Faktor zurückgesetzt: {len(allowed)} von {len(users)}.")

    def get_queryset(self, request: HttpRequest) -> QuerySet[User]:
        return super().get_queryset(request).filter(is_staff=True).prefetch_related("groups")

    def formfield_for_manytomany(self, db_field: Any, request: HttpRequest, **kwargs: Any) -> Any:
        return db_field.formfield(widget=CheckboxSelectMultiple, label="Rollen", help_text="")

    def get_readonly_fields(self, request: HttpRequest, obj: User | None = None) -> tuple[str, ...]:
        return () if _is_superuser(request) else ("is_superuser",)

    def has_change_permission(self, request: HttpRequest, obj: User | None = None) -> bool:
        above = obj is not None and obj.is_superuser and not _is_superuser(request)
        return super().has_change_permission(request, obj) and not above

    def has_delete_permission(self, request: HttpRequest, obj: User | None = None) -> bool:
        # The history names who did what; a clerk who leaves is made inactive.
        return False

    def save_model(self, request: HttpRequest, obj: User, form: Any, change: bool) -> None:
        obj.is_staff = True
        super().save_model(request, obj, form, change)


@admin.register(Group)
class GroupAdmin(auth_admin.GroupAdmin, ModelAdmin):
    """Edits groups, except the product's own roles, which `migrate` would reset."""

    list_display = ("name", "about")
    readonly_fields = ("about",)

    def has_change_permission(self, request: HttpRequest, obj: Group | None = None) -> bool:
        return super().has_change_permission(request, obj) and not (obj and obj.name in ROLES)

    def has_delete_permission(self, request: HttpRequest, obj: Group | None = None) -> bool:
        return super().has_delete_permission(request, obj) and not (obj and obj.name in ROLES)

    def get_fields(self, request: HttpRequest, obj: Group | None = None) -> tuple[str, ...]:
        return ("name", "about") if obj and obj.name in ROLES else ("name", "permissions")

    @admin.display(description="Darf")
    def about(self, group: Group) -> str:
        return ROLES[group.name].about if group.name in ROLES else "Eigene Rolle"

    def formfield_for_manytomany(
        self, db_field: Any, request: HttpRequest | None = None, **kwargs: Any
    ) -> Any:
        field: Any = super().formfield_for_manytomany(db_field, request, **kwargs)
        field.label_from_instance = _in_german
        return field


def _in_german(permission: Permission) -> str:
    verb = _VERBS.get(permission.codename.partition("_")[0], permission.name)
    return f"{permission.content_type}: {verb}"
