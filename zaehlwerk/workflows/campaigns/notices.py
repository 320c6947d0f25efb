"""What the letter about a change says (§ 41(5) and § 41b(4) EnWG, § 5(2) GVV)."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

from zaehlwerk.billing.loader import Loader
from zaehlwerk.billing.models import InstallmentPlan
from zaehlwerk.campaigns.models import Binding, Campaign, Subject
from zaehlwerk.contracts.models import Contract
from zaehlwerk.core import german
from zaehlwerk.core.period import DAY
from zaehlwerk.core.rounding import ZERO, rounded
from zaehlwerk.core.vocabulary import Supply
from zaehlwerk.documents.contents import LetterContent
from zaehlwerk.documents.models import Document
from zaehlwerk.mandates.notice import debit_notices
from zaehlwerk.tariffs.catalog import fee_rule, price_list
from zaehlwerk.tariffs.models import Terms
from zaehlwerk.tariffs.price_sheet import Breakdown, PriceSheet, fee_list, price_sheet
from zaehlwerk.workflows.campaigns.effect import yearly_costs
from zaehlwerk.workflows.letter_contents import ChangeBasics, PriceChange, TermsChange


class NoticeWriter:
    def __init__(self, campaign: Campaign, contracts: Sequence[Contract], loader: Loader) -> None:
        self.campaign, self.loader, self.today = campaign, loader, loader.today
        self._new = price_list(campaign.version) if campaign.version else None
        self._debits = debit_notices(contracts, self.today)
        plans = InstallmentPlan.objects.filter(contract__in=contracts, replaced_from=None)
        self._installments = {plan.contract_id: plan.amount for plan in plans}

    def write(self, binding: Binding, replaced: Document | None) -> Document:
        campaign = self.campaign
        content: LetterContent
        basics = ChangeBasics(
            starts_on=binding.starts_on,
            last_day=binding.starts_on - DAY,
            tariff=campaign.tariff.name,
            supply=campaign.tariff.supply,
            cause=campaign.cause,
            replaces=replaced.date if replaced else None,
        )
        if campaign.subject == Subject.TERMS:
            by_silence = campaign.tariff.terms_by_silence and campaign.tariff.supply == Supply.SPECIAL
            title = "Ihre Vertragsbedingungen ändern sich"
            content = TermsChange(**basics, rows=self._changed_terms, by_silence=by_silence)
        else:
            title, content = "Ihre Preise ändern sich", self._prices(binding, basics)
        letter = content.write(title, binding.contract, self.loader.supplier, self.today)
        letter.by_post = campaign.by_letter
        return letter

    def _prices(self, binding: Binding, basics: ChangeBasics) -> PriceChange:
        contract, day, pricing = binding.contract, binding.starts_on, self.loader.pricing(binding.contract)
        product = replace(pricing.product, price_lists=(self._new,)) if self._new else pricing.product
        old, new = (
            price_sheet(pricing.product, pricing.rates, day - DAY),
            price_sheet(product, pricing.rates, day),
        )
        content = PriceChange(
            **basics, comparison=compared(old, new), vat_rate=new.vat_rate, provisional=new.provisional
        )
        if self._new is None:
            return content
        before, after = yearly_costs(contract, self._new, max(day, contract.supply_start), self.loader)
        current = self._installments.get(contract.pk)
        # § 13(2) GVV. If a bill comes first, it sets the Abschlag anyway.
        if self.campaign.moves_installments and current and before and day <= contract.next_cutoff:
            binding.installment = rounded(current * after / before, 0) + ZERO
        return replace(
            content,
            year={"kwh": contract.expected_kwh, "before": before, "after": after},
            installment={"before": current, "after": binding.installment} if binding.installment else None,
            debit=self._debits.get(contract.pk),
        )

    @cached_property
    def _changed_terms(self) -> list[dict[str, str]]:
        old, new = (self._described(terms) for terms in (self.campaign.old_terms, self.campaign.terms))
        changed = [name for name in {**old, **new} if old.get(name) != new.get(name)]
        return [
            {"name": name, "old": old.get(name, "–"), "new": new.get(name, "entfällt")} for name in changed
        ]

    def _described(self, terms: Terms | None) -> dict[str, str]:
        assert terms
        fees = fee_list(map(fee_rule, terms.fees.all()), self.loader.catalog.rates, self.campaign.valid_from)
        return {
            "Tage je Jahr": terms.get_day_basis_display(),
            "Abschläge im Jahr": str(terms.installments),
            "Abschlag fällig am": f"{terms.due_day}. des Monats",
            "Verzugszinsen": "ja" if terms.default_interest else "nein",
            **{fee.name: german.euro(fee.gross) for fee in fees},
        }


def compared(old: PriceSheet, new: PriceSheet) -> dict[str, Any]:
    """Sets old and new side by side: the prices, then what each total consists of."""
    before, after = (
        {(price.name, price.condition, price.unit): price for price in sheet.prices} for sheet in (old, new)
    )
    totals = [{(each.unit, each.condition): each for each in sheet.breakdowns} for sheet in (old, new)]
    return {
        "prices": [
            {
                "name": key[0],
                "condition": key[1],
                "unit": key[2],
                "old": before.get(key),
                "new": after.get(key),
            }
            for key in {**after, **before}
        ],
        "breakdowns": [
            {"unit": key[0], "condition": key[1], "rows": _parts(totals[0].get(key), totals[1][key])}
            for key in totals[1]
        ],
    }


def _parts(old: Breakdown | None, new: Breakdown) -> list[dict[str, Any]]:
    before, after = (
        {
            **{part.name: part.net for part in each.parts},
            "Versorgeranteil": each.supplier_share,
            "Zusammen netto": each.net,
        }
        if each
        else {}
        for each in (old, new)
    )
    names = sorted(
        {**after, **before}, key=lambda name: (name == "Zusammen netto", name == "Versorgeranteil")
    )
    return [{"name": name, "old": before.get(name, ZERO), "new": after.get(name, ZERO)} for name in names]
