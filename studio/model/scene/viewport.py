"""Which part of a scene is on the page."""

from dataclasses import dataclass

from studio.model.layout.points import Points
from studio.model.scene.scene import Scene

_MARGIN = complex(64, 34)
"""Room for the labels of the outermost entities."""
_LARGEST_FIT = 170.0
_SMALLEST_SCALE, _LARGEST_SCALE = 0.02, 4_000.0


@dataclass(frozen=True, slots=True)
class Viewport:
    size: complex
    scale: float
    """Pixels for one unit of the scene."""
    origin: complex
    """Where the scene's origin is on the page."""

    @classmethod
    def fitting(cls, scene: Scene, size: complex, reserved_top: float) -> "Viewport":
        low, high = scene.curves.bounds
        room, extent = size - 2 * _MARGIN - 1j * reserved_top, high - low + complex(1e-6, 1e-6)
        scale = min(
            max(room.real, 20) / extent.real, max(room.imag, 20) / extent.imag, _LARGEST_FIT
        )
        return cls(size, scale, (size + 1j * reserved_top - (low + high) * scale) / 2)

    def to_page(self, points: Points) -> Points:
        return points * self.scale + self.origin

    def to_scene(self, point: complex) -> complex:
        return (point - self.origin) / self.scale

    def panned(self, by: complex) -> "Viewport":
        return Viewport(self.size, self.scale, self.origin + by)

    def zoomed(self, factor: float, about: complex) -> "Viewport":
        scale = min(max(self.scale * factor, min(_SMALLEST_SCALE, self.scale)), _LARGEST_SCALE)
        return Viewport(self.size, scale, about - self.to_scene(about) * scale)

    def centred(self, point: complex, scale: float) -> "Viewport":
        return Viewport(self.size, scale, self.size / 2 - point * scale)

    def resized(self, size: complex) -> "Viewport":
        return Viewport(size, self.scale, self.origin + (size - self.size) / 2)

    def holds(self, scene: Scene) -> bool:
        low, high = (corner * self.scale + self.origin for corner in scene.curves.bounds)
        gaps = (low.real, low.imag, self.size.real - high.real, self.size.imag - high.imag)
        return min(gaps) >= _MARGIN.imag - 1

    @property
    def node_radius(self) -> float:
        return min(max(self.scale * 0.13, 1.0 if self.scale < 8 else 1.4), 10.0)
