from pcsolver.studies import regulations


def test_regulations_at_equal_emissions_buy_the_same_product(ranger, steps):
    kg, price = regulations.matching_price(steps, 99_900)
    equal = regulations.at_equal_emissions(ranger, kg, price)
    assert set(equal["emissions"]) == {99_870} and set(equal["cost"]) == {170_871.9}
    assert (equal["carbon_cost"] < 0).tolist() == [False, False, False, True, False]
