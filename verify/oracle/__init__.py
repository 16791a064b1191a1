"""The regression oracle for other implementations. A Python module needs no subprocess:

@pytest.mark.parametrize("op", offered(my_module))
def test_conforms(op):
    assert_conforms(my_module, op)
"""

from cascadegt.verify.oracle import strategies
from cascadegt.verify.oracle.runner import assert_conforms
from cascadegt.verify.oracle.server import offered, serve

__all__ = ["assert_conforms", "offered", "serve", "strategies"]
