"""Pages and forms as a browser without JavaScript handles them."""

import threading
from functools import cached_property
from urllib.parse import urljoin

from django.contrib import messages
from django.test import Client
from lxml import html

from tests.town.doors.errors import RefusedError
from tests.town.doors.markup import text_of, with_class

_ERROR_CLASSES = ("zw-errors", "errorlist", "errornote", "error")


class Page:
    def __init__(self, browser, url, response):
        self.browser, self.url, self.content = browser, url, response.getvalue()

    @cached_property
    def tree(self):
        return html.fromstring(self.content.decode())

    @cached_property
    def text(self):
        return text_of(self.tree)

    def links(self, part):
        return list(dict.fromkeys(self.tree.xpath("//a/@href[contains(., $part)]", part=part)))

    def has(self, name):
        return bool(self.tree.xpath("//form//*[@name=$name]", name=name))

    def buttons(self):
        """The values that the page's further buttons send as `wish`."""
        return self.tree.xpath("//button[@name='wish']/@value")

    def fields(self, prefix):
        """The inputs whose names begin so, each with its label and help text."""
        for field in self.tree.xpath("//input[starts-with(@name, $prefix)]", prefix=prefix):
            about = self.tree.xpath(
                "//label[@for=$id] | //*[@id=concat($id, '_helptext')]", id=field.get("id")
            )
            yield field, " ".join(map(text_of, about))

    def forms(self, *names):
        """The forms that post and have a field or button of each of these names."""
        posting = self.tree.xpath("//form[@method='post'][not(contains(@action, 'logout'))]")
        return [
            form
            for form in posting
            if "abmelden" not in form.get("action", "")
            and all(form.xpath(".//*[@name=$name]", name=name) for name in names)
        ]

    def submit(self, form=None, /, **values):
        """Sends a form with these values typed over what it shows, and returns where that leads."""
        if form is None:
            fitting = self.forms(*values)
            if not fitting:
                raise RefusedError(f"{self.url} has no form for {sorted(values)}: {self.errors()}")
            form = fitting[-1]
        return self.browser.post(urljoin(self.url, form.get("action", "")), dict(form.form_values()) | values)

    def errors(self):
        marked = [each for name in _ERROR_CLASSES for each in with_class(self.tree, name)]
        marked += self.tree.xpath("//*[contains(@id, '_error')]")
        return " ".join(dict.fromkeys(filter(None, map(text_of, marked))))


class FormCameBackError(RefusedError):
    def __init__(self, page):
        super().__init__(f"{page.url}: {page.errors() or page.text[-400:]}")
        self.page = page


class Browser:
    """With a `login`, which is the address of a form and its values, it logs in whenever it is asked to."""

    def __init__(self, ip_address="127.0.0.1", login=None):
        self._client = Client(SERVER_NAME="localhost", REMOTE_ADDR=ip_address)
        self.login, self.said = login, ""

    def get(self, url):
        response = self._client.get(url)
        if response.status_code == 302 and "next=" in response.url and self.login:
            address, values = self.login
            self.get(address).submit(**values)
            response = self._client.get(url)
        if response.status_code == 302:
            self._raise_messages(response)
            return self.get(response.url)
        if response.status_code != 200:
            raise RefusedError(f"{url} answers {response.status_code}")
        return Page(self, url, response)

    def redirect_of(self, url):
        return self._client.get(url).get("Location")

    def post(self, url, values):
        response = self._client.post(url, values)
        _wait_for_background_work()
        if response.status_code != 302:
            raise FormCameBackError(Page(self, url, response))
        self._raise_messages(response)
        return response.url

    def _raise_messages(self, response):
        shown = list(messages.get_messages(response.wsgi_request))
        self._client.cookies.pop("messages", None)
        self.said = " ".join(map(str, shown))
        if any(each.level >= messages.ERROR for each in shown):
            raise RefusedError(self.said)


def _wait_for_background_work():
    for thread in threading.enumerate():
        if thread is not threading.current_thread():
            thread.join()
