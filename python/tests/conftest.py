import pytest

import edwards_isogeny


@pytest.fixture(params=edwards_isogeny.backends())
def backend(request):
    return request.param
