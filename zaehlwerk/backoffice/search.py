from typing import Any

from django.http import HttpRequest
from django.shortcuts import redirect

from zaehlwerk.core.clerks.pages import Page
from zaehlwerk.core.errors import Refusal
from zaehlwerk.workflows.search import MOST_HITS, find, people_without_contract

LONGEST_QUERY = 200


class Search(Page):
    title = "Suche"
    permission_required = "contracts.view_contract"
    template_name = "backoffice/search.html"

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        query = request.GET.get("q", "").replace("\0", "")
        if len(query) > LONGEST_QUERY:
            raise Refusal(f"Eine Suche hat höchstens {LONGEST_QUERY} Zeichen.")
        hits = find(query)
        if len(hits) == 1:
            return redirect("backoffice:account", hits[0].pk)
        return super().get(
            request,
            query=query,
            hits=hits[:MOST_HITS],
            more=len(hits) > MOST_HITS,
            people=people_without_contract(query),
        )
