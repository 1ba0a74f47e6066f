"""Made-up outlines: squares near where a few provinces and departments lie."""


def square(west, south, side):
    east, north = west + side, south + side
    return [[west, south], [east, south], [east, north], [west, north], [west, south]]


def made_up_outlines():
    places = {
        "02": (-58.5, -34.7, 0.15),
        "06": (-63.5, -39.7, 5),
        "22": (-63, -28, 4),
        "06028": (-58.7, -34.9, 0.15),
        "06357": (-62, -39, 1),
        "22140": (-61, -28, 2),
        "22007": (-63, -26, 2),
    }
    return {region: [[square(*place)]] for region, place in places.items()}
