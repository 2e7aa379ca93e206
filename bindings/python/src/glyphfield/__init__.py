"""Draws type from distance fields: rendering, atlases, auto-hinting, kerning and glyph caches."""

from . import _abi
from .cache import CacheStats as CacheStats
from .cache import GlyphCache as GlyphCache
from .cache import RleBitmap as RleBitmap
from .design import Components as Components
from .design import Part as Part
from .design import blend as blend
from .design import deform as deform
from .design import difference as difference
from .design import intersection as intersection
from .design import offset as offset
from .design import pack_fields as pack_fields
from .design import rebuild as rebuild
from .design import stroke as stroke
from .design import stroke_through as stroke_through
from .design import transform as transform
from .design import union as union
from .errors import AtlasFullError as AtlasFullError
from .errors import BadDataError as BadDataError
from .errors import Error as Error
from .errors import InvalidArgumentError as InvalidArgumentError
from .errors import LimitError as LimitError
from .errors import NoOutlineError as NoOutlineError
from .errors import NotFoundError as NotFoundError
from .errors import UnsupportedError as UnsupportedError
from .field import Field as Field
from .field import FieldInfo as FieldInfo
from .field import Sample as Sample
from .font import Axis as Axis
from .font import Font as Font
from .font import FontMetrics as FontMetrics
from .font import GlyphMetrics as GlyphMetrics
from .hints import Stem as Stem
from .hints import StemWidth as StemWidth
from .hints import Zone as Zone
from .image import Box as Box
from .image import Image as Image
from .kern import KernClass as KernClass
from .kern import Kerner as Kerner
from .kern import KernTable as KernTable
from .motion import Collider as Collider
from .motion import Contact as Contact
from .motion import LevelSet as LevelSet
from .motion import Particles as Particles
from .motion import World as World
from .motion import morph as morph
from .motion import render_blurred as render_blurred
from .path import Path as Path
from .tracing import field_from_image as field_from_image
from .tracing import trace as trace
from .tracing import trace_image as trace_image

__version__ = f"{_abi.GFLD_VERSION_MAJOR}.{_abi.GFLD_VERSION_MINOR}.{_abi.GFLD_VERSION_PATCH}"
