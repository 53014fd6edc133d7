"""Reads a binary glTF file by the specification, sharing no code with the program."""

import json
import struct

LINES, TRIANGLES = 1, 4


def cross(a, b):
    return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]


def dot(a, b):
    return sum(x * y for x, y in zip(a, b))


def minus(a, b):
    return [x - y for x, y in zip(a, b)]


def rotated(quaternion, point):
    *axis, w = quaternion
    twice = [2 * value for value in cross(axis, point)]
    return [p + w * t + c for p, t, c in zip(point, twice, cross(axis, twice))]


def through(nodes, point):
    """The point in the scene's space, from that of the last node."""
    for node in reversed(nodes):
        point = [p * s for p, s in zip(point, node.get("scale", (1, 1, 1)))]
        point = rotated(node.get("rotation", (0, 0, 0, 1)), point)
        point = [p + t for p, t in zip(point, node.get("translation", (0, 0, 0)))]
    return point


class Glb:
    def __init__(self, data):
        assert struct.unpack_from("<4sII", data) == (b"glTF", 2, len(data))
        length, kind = struct.unpack_from("<I4s", data, 12)
        assert kind == b"JSON" and length % 4 == 0
        self.json = json.loads(data[20:20 + length].decode())
        self.binary = data[28 + length:]

    def view(self, index):
        view = self.json["bufferViews"][index]
        start = view.get("byteOffset", 0)
        assert start % 4 == 0
        return self.binary[start:start + view["byteLength"]]

    def values(self, index):
        accessor = self.json["accessors"][index]
        width = {"SCALAR": 1, "VEC2": 2, "VEC3": 3}[accessor["type"]]
        code = {5123: "H", 5125: "I", 5126: "f"}[accessor["componentType"]]
        values = list(struct.iter_unpack(f"<{width}{code}", self.view(accessor["bufferView"])))
        assert len(values) == accessor["count"]
        return values

    def corners(self, primitive, attribute):
        values = self.values(primitive["attributes"][attribute])
        return [values[index] for index, in self.values(primitive["indices"])]

    def png(self, texture):
        return self.view(self.json["images"][self.json["textures"][texture["index"]]["source"]]["bufferView"])

    def chains(self, key, indices=None, above=()):
        """For each node that has this key, the nodes that lead to it, and itself."""
        for index in self.json["scenes"][self.json["scene"]]["nodes"] if indices is None else indices:
            node = self.json["nodes"][index]
            if key in node:
                yield (*above, node)
            yield from self.chains(key, node.get("children", ()), (*above, node))

    def primitives(self, mode=TRIANGLES):
        """Each as it is placed: its chain of nodes, itself and its material."""
        return [(chain, primitive, self.json["materials"][primitive["material"]]) for chain in self.chains("mesh")
                for primitive in self.json["meshes"][chain[-1]["mesh"]]["primitives"] if primitive["mode"] == mode]
