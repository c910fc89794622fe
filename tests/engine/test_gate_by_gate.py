import fta_cli
from tests.support import SAMPLES, close


def test_the_trap():
    result = fta_cli.quantify(fta_cli.load(SAMPLES / "two-of-three.yaml"), method="gate")
    assert (result.unavailability, result.exact, result.bound) == (close(0.246429), False, None)
    assert "`B1`, `B2` and `B3`" in result.warnings[0].message
