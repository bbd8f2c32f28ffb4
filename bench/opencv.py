"""Times OpenCV's usual search: the first file is the image, and the others are the pictures."""
import json
import sys
import time

import cv2
import numpy

cv2.setNumThreads(1)
image, *pictures = [cv2.imread(path, cv2.IMREAD_GRAYSCALE) for path in sys.argv[1:]]


def search_ms(picture):
    start = time.perf_counter()
    numpy.nonzero(cv2.matchTemplate(image, picture, cv2.TM_CCOEFF_NORMED) >= 0.99)
    return (time.perf_counter() - start) * 1000


print(json.dumps([sorted(search_ms(picture) for _ in range(3))[1] for picture in pictures]))
