"""Three customers, two depots and a central depot in and near Brussels."""

from itlp_desktop.data.distribution.importer import import_distribution
from tests.data.sample import Sample

CUSTOMER_IDS = ["11", "12", "13"]
CUSTOMER_POINTS = [[4.25, 50.75], [4.375, 50.875], [4.5, 50.8125]]
CUSTOMERS = """id,name,lon,lat,demand
11,Café Liège,4.25,50.75,120.5
12,Bakery,4.375,50.875,40
13,Florist,4.5,50.8125,1500
"""
DEPOTS = "id,name,lon,lat\nA,North,4.375,50.9375\nB,South,4.3125,50.6875\n"
SOURCE = "id,name,lon,lat\nH,Port,4.5,51\n"


class City(Sample):
    """As `Sample`. A file for the source is given as `central`, and makes it two echelons."""

    def request(self, answers=None, central=None, **settings):
        two_echelons = central or settings.get("source")
        defaults = {"kind": "two-echelon" if two_echelons else "location-routing"}
        defaults |= dict.fromkeys(["zones", "sites", "demand"])
        defaults |= {"customers": CUSTOMERS, "depots": DEPOTS}
        request = super().request(answers, **(defaults | settings))
        if isinstance(central, str):
            central = self.write("source.csv", central)
        if central:
            request.files["source"] = central
        return request

    def load(self, answers=None, **settings):
        return import_distribution(self.request(answers, **settings)).dataset


def demands(dataset):
    return dict(zip(dataset.customers.ids, dataset.customers.demand.tolist(), strict=True))


DEMANDS = {"11": 120.5, "12": 40, "13": 1500}
