import pytest

from abcstruct._sequential import count, electorate, order
from abcstruct._sequential.rules import enestroem


@pytest.fixture(params=["as tiny", "as middling", "as large"])
def any_size(request, monkeypatch):
    """Makes tiny elections take the paths of each size."""
    if request.param != "as tiny":
        monkeypatch.setattr(count, "FEW_ROUNDS", 0)
        monkeypatch.setattr(electorate, "FEW_VOTERS", 0)
    if request.param == "as large":
        monkeypatch.setattr(electorate, "FEW_SUPPORTERS", -1)
        monkeypatch.setattr(enestroem, "FEW_BITS", 0)
        monkeypatch.setattr(order, "PATIENCE", -1000)
    return request.param
