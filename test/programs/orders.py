"""What the order forms of all toolkits share."""
import json
import os
import sys

SIZES = ["Small", "Medium", "Large"]
COUNTRIES = [f"Country {i}" for i in range(1, 81)]
FRUITS = ["Apple", "Kiwi", "Plum"]
ROW_COUNT = int(os.environ.get("ROW_COUNT", 60))


def keep_saving(state):
    """A timer's callback, which writes the form's state to the file that the second argument names."""

    def save():
        with open(f"{sys.argv[2]}.new", "w") as file:
            json.dump(state(), file)
        os.replace(file.name, sys.argv[2])
        return True

    return save
