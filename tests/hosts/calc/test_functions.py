def test_it(book):
    book.formula("A1", "=MEDIAN_RANK(1,10)+_xlfn.BETA.INV(0.5,1,1)")
    assert abs(book.value("A1") - 0.5673077) < 1e-6
