import eskd


def model(dbt, session):
    scenarios = {"20% more transplants": {"transplants": 1.2}}
    return eskd.project_demand(dbt.ref("eskd", "demand_cells"), scenarios)
