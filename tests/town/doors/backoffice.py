"""A clerk's browser."""

import os
from unittest import mock

from tests.town.doors.browser import Browser, FormCameBackError
from tests.town.doors.markup import text_of

PASSWORD = "lange-leitung-7"


class Backoffice(Browser):
    def __init__(self, commands, name):
        with mock.patch.dict(os.environ, DJANGO_SUPERUSER_PASSWORD=PASSWORD):
            commands.run(
                "createsuperuser", "--noinput", "--username", name, "--email", f"{name}@werk.example"
            )
        super().__init__(login=("/admin/login/", {"login": name, "password": PASSWORD}))
        self._account_urls = {}
        self.get("/admin/")

    def account_url(self, number):
        if number not in self._account_urls:
            search = f"/admin/suche/?q={number}"
            found = self.redirect_of(search) or ""
            if not found.startswith("/admin/konto/"):
                hits = self.get(search).tree.xpath("//a[normalize-space()=$number]/@href", number=number)
                found = hits[0] if hits else self.redirect_of(search)
            self._account_urls[number] = found
        return self._account_urls[number]

    def job(self, number, slug):
        """The page of a job on an account."""
        return self.get(f"{self.account_url(number)}{slug}/")

    @staticmethod
    def insist(page, **values):
        """Sends a form, and if it asks whether that is really meant, says yes."""
        try:
            return page.submit(**values)
        except FormCameBackError as error:
            asked = set(error.page.tree.xpath("//form//input[@type='checkbox']/@name"))
            asked -= set(page.tree.xpath("//form//input[@type='checkbox']/@name"))
            if not asked:
                raise
            ticks = {
                name: error.page.tree.xpath("string(//input[@name=$n]/@value)", n=name) for name in asked
            }
            return error.page.submit(**values, **{name: value or "on" for name, value in ticks.items()})

    def rows(self, model, query=""):
        """The rows of a list, each as the texts of its columns and the first address that it links."""
        rows = []
        number = 0
        while True:
            number += 1
            page = self.get(f"/admin/{model}/?{query}&p={number}")
            for row in page.tree.xpath("//table[@id='result_list']//tr[*[contains(@class, 'field-')]]"):
                cells = {
                    name.removeprefix("field-"): text_of(cell)
                    for cell in row
                    for name in cell.get("class", "").split()
                    if name.startswith("field-")
                }
                rows.append(cells | {"url": next(iter(row.xpath(".//a/@href")), None)})
            if not page.tree.xpath("//a[contains(@href, $next)]", next=f"p={number + 1}"):
                return rows
