"""The studio of src/shading/studio_*.cpp, stated for a path tracer. Vectors have z up, as in Blender."""
import importlib
import math
from typing import Any, NamedTuple

np: Any = importlib.import_module("numpy")
Array = Any


class Lamp(NamedTuple):
    direction: tuple[float, float, float]  # With x right, y up and z at the viewer.
    radius: float  # In degrees.
    strength: float
    softness: float


LAMPS = (Lamp((-0.53, 0.69, 0.49), 14, 0.70, 0.3), Lamp((0.72, 0.0, 0.69), 20, 0.25, 0.4),
         Lamp((0.44, 0.82, -0.37), 24, 0.22, 1))
HORIZON, ZENITH = 0.17, 0.40
FLOOR_ALBEDO, FLOOR_CONTRAST, FLOOR_STEEPNESS, BRIGHT_FLOOR_DEGREES = 0.5, 0.75, 2.5, 44
EDGE_RADIUS = 0.55 * 0.0004  # In metres, as the export is.
REFRACTION = 1.5
DEPTH_OF_FACE, LEAST_TINT = 0.25, 0.012


def sky(camera_axes: Array, height: int) -> tuple[Array, float]:
    """The brightness above the horizon as a panorama, bottom row first, and the brightness it gives a white floor."""
    longitude, latitude = np.meshgrid(math.pi - (np.arange(2 * height) + 0.5) * math.pi / height,
                                      (np.arange(height) + 0.5) * math.pi / height - math.pi / 2)
    up, level = np.sin(latitude), np.cos(latitude)
    directions = np.stack([level * np.cos(longitude), level * np.sin(longitude), up], axis=-1)
    brightness = HORIZON + (ZENITH - HORIZON) * up
    for lamp in LAMPS:
        towards = camera_axes @ np.array(lamp.direction)
        size = 1 - math.cos(math.radians(lamp.radius))
        away = 1 - directions @ (towards / np.linalg.norm(towards))
        share = np.clip(0.5 + (size - away) / (2 * lamp.softness * size), 0, 1)
        brightness += share * share * (3 - 2 * share) * lamp.strength / (2 * size)
    brightness[up < 0] = 0
    return brightness, float((brightness * up * level).sum() * math.pi / height ** 2)


def tone_mapped(light: Array) -> Array:
    veil, knee, desaturation = 0.021, 0.76, 0.15
    least = np.minimum(light.min(axis=-1, keepdims=True), 2 * veil)
    light = light - (least - least * least / (4 * veil))
    peak = np.maximum(light.max(axis=-1, keepdims=True), knee)
    mapped = 1 - (1 - knee) ** 2 / (peak + 1 - 2 * knee)
    white = 1 - 1 / (desaturation * (peak - mapped) + 1)
    return light * mapped / peak * (1 - white) + mapped * white


def on_white(passes: Array) -> Array:
    """From the model's premultiplied light, its alpha and the floor's share of light, to sRGB from 0 to 1."""
    alpha = np.clip(passes[..., 3:4], 0, 1)
    model = tone_mapped(passes[..., :3] / np.maximum(alpha, 1e-6))
    linear = np.clip(model * alpha + np.minimum(passes[..., 4:], 1) * (1 - alpha), 0, 1)
    return np.where(linear < 0.0031308, 12.92 * linear, 1.055 * linear ** (1 / 2.4) - 0.055)
