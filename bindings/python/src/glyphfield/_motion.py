"""Fields in motion, in seconds and radians. A long step is as stable as many short ones."""

import ctypes as c
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple, TypedDict, Unpack

from . import _abi
from ._arguments import array, checked, instance, number_pair
from ._design import IDENTITY, Rect, Transform
from ._field import Field
from ._image import Image, made_image
from ._library import Handle, call, convert, listed, options, output, values_of
from ._path import Point
from ._render import RenderOptions, render_options


@dataclass(frozen=True)
class Contact:
    """The deepest overlap of two shapes. The second gets out by moving `depth` along `normal`."""

    point: Point
    normal: Point
    depth: float


class BodyOptions(TypedDict, total=False):
    """How a body starts. `softness` and `bounce` run from 0 to 1, and `friction` from 0 to 2."""

    position: Point
    angle: float
    velocity: Point
    spin: float
    softness: float
    bounce: float
    friction: float
    is_fixed: bool


class ParticleOptions(TypedDict, total=False):
    """With an `attraction`, particles are drawn into the ink. Without, the `wind` flows round it.

    A `repulsion` keeps them `clearance` away from the ink, and an attraction then draws them only that near.
    """

    attraction: float
    wind: Point
    drag: float
    jitter: float
    repulsion: float
    clearance: float


class LevelSetOptions(TypedDict, total=False):
    """Speeds in units a second, and how much they vary from place to place, from 0 to 1.

    A `weight` makes the area a fluid, in which the ink sinks at that acceleration. `viscosity` calms it.
    """

    growth: float
    melting: float
    roughness: float
    weight: float
    viscosity: float


class Vortex(NamedTuple):
    """A swirl. What is `r` from its centre goes round at `spin * (1 - r**2 / radius**2) ** 2`."""

    centre: Point
    radius: float
    spin: float


def _vortex_records(vortices: Iterable[Vortex]) -> tuple[Any, int, int]:
    records, count = array(_abi.gfld_vortex, vortices, "vortices")
    return records, c.sizeof(_abi.gfld_vortex), count


class Collider(Handle):
    """A field that is ready for collision tests."""

    _noun = "collider"

    def __init__(self, field: Field) -> None:
        self._construct("collider_new", field)

    def contact(
        self, other: "Collider", place: Transform = IDENTITY, other_place: Transform = IDENTITY
    ) -> Contact | None:
        """Where the two overlap, if they do. Their places may move, turn, mirror and scale evenly."""
        instance(other, Collider, "other")
        first = checked(place, _abi.gfld_transform, "place")
        second = checked(other_place, _abi.gfld_transform, "other_place")
        found = output("collider_get_contact", _abi.gfld_contact, self, first, other, second)
        return convert(Contact, found) if found.depth > 0 else None


class World(Handle):
    """Rigid and soft bodies under gravity, between walls."""

    _noun = "world"

    def __init__(self, gravity: Point = (0, -10)) -> None:
        self._construct("world_new", *number_pair(gravity, "gravity"))

    def add_wall(self, point: Point, normal: Point) -> None:
        """Add an endless wall. Bodies stay on the side that the normal points to."""
        with self._lock:
            call("world_add_wall", self, *number_pair(point, "point"), *number_pair(normal, "normal"))

    def add_body(self, field: Field, **body: Unpack[BodyOptions]) -> int:
        """Add a body with the shape of a field, and return its number."""
        with self._lock:
            return output(
                "world_add_body", c.c_uint32, self, field, options(_abi.gfld_body_options, body)
            ).value

    def step(self, seconds: float) -> None:
        """Let time pass."""
        with self._lock:
            call("world_step", self, seconds)

    def field(self, body: int) -> Field:
        """A body's field where it is, dents included."""
        with self._lock:
            return Field._made_by("field_new_from_body", self, body)

    def place(self, body: int) -> Transform:
        """The transform from a body's own field to the world. It leaves dents out."""
        with self._lock:
            place: Transform = values_of(output("world_get_place", _abi.gfld_transform, self, body))
        return place

    @property
    def energy(self) -> float:
        """The bodies' energy of motion, of height above the origin and of dents, at a density of one."""
        with self._lock:
            return output("world_get_energy", c.c_float, self).value


class Particles(Handle):
    """A swarm that starts at rest, scattered over an area."""

    _noun = "particles"

    def __init__(self, count: int, area: Rect, seed: int = 0) -> None:
        self._construct("particles_new", count, checked(area, _abi.gfld_rect, "area"), seed)

    def step(self, field: Field, seconds: float, **forces: Unpack[ParticleOptions]) -> None:
        """Let time pass near the ink of a field."""
        with self._lock:
            call("particles_step", self, field, options(_abi.gfld_particle_options, forces), seconds)

    def positions(self) -> list[Point]:
        """Where the particles are."""
        with self._lock:
            return [values_of(point) for point in listed("particles_get_positions", _abi.gfld_point, self)]

    def field(self, radius: float) -> Field:
        """The field of a disc round each particle."""
        with self._lock:
            return Field._made_by("field_new_from_particles", self, radius)


class LevelSet(Handle):
    """Ink that grows, erodes, melts and flows inside `area`, whose bottom is the floor."""

    _noun = "level_set"

    def __init__(self, field: Field, area: Rect, cells: int = 256, seed: int = 0) -> None:
        self._construct("level_set_new", field, checked(area, _abi.gfld_rect, "area"), cells, seed)

    def step(self, seconds: float, **speeds: Unpack[LevelSetOptions]) -> None:
        """Let time pass."""
        with self._lock:
            call("level_set_step", self, options(_abi.gfld_level_set_options, speeds), seconds)

    def set_vortices(self, vortices: Iterable[Vortex]) -> None:
        """Set the vortices that carry the ink from now on. They stay as they are."""
        with self._lock:
            call("level_set_set_vortices", self, *_vortex_records(vortices))

    def stir(self, vortices: Iterable[Vortex]) -> None:
        """Make the area a fluid, and add the motion of these vortices to it. It then moves by itself."""
        with self._lock:
            call("level_set_stir", self, *_vortex_records(vortices))

    def field(self) -> Field:
        """The ink as it is."""
        with self._lock:
            return Field._made_by("field_new_from_level_set", self)


def morph(start: Field, end: Field, share: float) -> Field:
    """The shape that is `share` of the way from one field to another, whatever their holes and parts."""
    return Field._made_by("field_new_morphed", start, end, share)


def render_blurred(
    field: Field, start: Transform, end: Transform, x: float = 0, y: float = 0, **style: Unpack[RenderOptions]
) -> Image:
    """The mean coverage of a field while it moves from one place to another."""
    first = checked(start, _abi.gfld_transform, "start")
    last = checked(end, _abi.gfld_transform, "end")
    return made_image("image_new_blurred", field, render_options(style), x, y, first, last)
