"""Members as recipes, which do not depend on the parameters of their class: those can change under them."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from random import Random

from flint import fmpq

from verify.numeric.arithmetic import HALF, NOUGHT, UNIT, rationals
from verify.numeric.members.profiles import Profile, Turn
from verify.numeric.members.separable import Axes, Box, Function

_GAPS = rationals("1 1 1 1/2 2 1/3 1/4 1/5 3 1/10 1/100")
_SHARES = rationals("0 0 0 1 1 1 1/2 1/2 1/4 3/4")
_HUBER = (Turn(UNIT, NOUGHT),)
_RIM = (Turn(UNIT, NOUGHT), Turn(UNIT, HALF))
_WALL = (Turn(UNIT, UNIT),)
_SHOULDER = (Turn(UNIT, NOUGHT), Turn(fmpq(1, 4), UNIT))  # not convex, yet with one stationary point
# In a recipe a bend is a share: 0 is the least curvature that the class allows, and 1 the largest.
_WELL = Profile(UNIT, left=_RIM, right=_RIM)  # least at 0 in every class, and not convex unless it must be
EXTREMES = (
    Profile(UNIT),
    Profile(NOUGHT),
    Profile(UNIT, left=_HUBER, right=_HUBER),
    Profile(NOUGHT, kink=UNIT),
    Profile(NOUGHT, tilt=UNIT),
    Profile(UNIT, left=(Turn(NOUGHT, NOUGHT),)),
    _WELL,
    Profile(NOUGHT, left=_WALL, right=_WALL),
    Profile(UNIT, left=_SHOULDER, right=_SHOULDER),
    Profile(HALF),
)


@dataclass(frozen=True)
class Recipe:
    profiles: tuple[Profile, ...]
    is_turned: bool = False
    level: fmpq = NOUGHT


@dataclass
class Demands:
    """What the givens ask of one function."""

    least: fmpq | None = None  # curvature
    most: fmpq | None = None
    steepest: fmpq | None = None
    is_differentiable: bool = False
    is_centred: bool = False  # its centre is to be a minimiser


def random_recipe(size: int, random: Random) -> Recipe:
    profiles = tuple(_random_profile(random) for _ in range(size))
    return Recipe(
        profiles, size > 1 and random.random() < 0.3, fmpq(random.choice((0, 0, 0, 1, -1, 10, -10)))
    )


def slow_profile(steps: fmpq, random: Random) -> Profile:
    """One so flat that a method is still on its way after that many steps: rates are tight on these."""
    small = 1 / random.choice((steps + 1, 2 * steps + 1, 2 * steps + 1, (steps + 1) ** 2))
    huber = Profile(UNIT, left=_HUBER, right=_HUBER)
    return random.choice(
        (Profile(small), huber.stretched(small), huber.stretched(small), Profile(kink=small))
    )


def _random_profile(random: Random) -> Profile:
    def sometimes() -> fmpq:
        return random.choice(_GAPS) * random.choice((0, 0, 0, 1, 1, -1))

    def turns() -> tuple[Turn, ...]:
        count = random.choice((0, 1, 1, 1, 2, 3))
        return tuple(Turn(random.choice(_GAPS), random.choice(_SHARES), sometimes()) for _ in range(count))

    if random.random() < 0.5:
        return random.choice(EXTREMES).stretched(random.choice(_GAPS))
    right = turns()
    return Profile(random.choice(_SHARES), sometimes(), sometimes(), random.choice((right, turns())), right)


def function_from(recipe: Recipe, axes: Axes, demands: Demands) -> Function:
    profiles = [_fitted(profile, demands) for profile in recipe.profiles]
    if demands.steepest is not None:
        # A unit vector with rational entries shares out the slope, so that the constant is attained.
        shares = [fmpq(3, 5), fmpq(4, 5)] if len(profiles) > 1 else [UNIT]
        shares += [NOUGHT] * (len(profiles) - len(shares))
        profiles = [
            p.stretched(share * demands.steepest / p.steepest) if p.steepest else p
            for p, share in zip(profiles, shares, strict=True)
        ]
    return Function(axes, tuple(profiles), recipe.level)


def _fitted(recipe: Profile, demands: Demands) -> Profile:
    is_convex = demands.least is not None and demands.least >= 0
    least = -fmpq(2) if demands.least is None else demands.least
    most = max(least, NOUGHT) + 2 if demands.most is None else demands.most

    def bend(share: fmpq) -> fmpq:
        if demands.most is None and share == fmpq(3, 4):
            share = fmpq(50)  # nothing bounds the curvature
        return least + share * (most - least)

    def jump(size: fmpq) -> fmpq:
        return NOUGHT if demands.is_differentiable else abs(size) if is_convex else size

    def side(turns: tuple[Turn, ...]) -> tuple[Turn, ...]:
        fitted = tuple(Turn(turn.gap, bend(turn.bend), jump(turn.jump)) for turn in turns)
        is_curved = fitted[-1].bend if fitted else bend(recipe.bend)
        return (*fitted, Turn(UNIT, NOUGHT)) if demands.steepest is not None and is_curved else fitted

    profile = Profile(
        bend(recipe.bend), recipe.tilt, jump(recipe.kink), side(recipe.left), side(recipe.right)
    )
    if demands.is_centred and abs(profile.tilt) > profile.kink:
        profile = replace(profile, tilt=NOUGHT)
    if demands.is_centred and NOUGHT not in profile.minimisers and not is_convex:
        return _fitted(_WELL, demands) if recipe != _WELL else profile
    return profile


def box_from(recipe: Recipe, axes: Axes) -> Box:
    """A side ends at its first turn, or else at the tilt, unless the profile is bent there."""

    def ends(profile: Profile) -> tuple[fmpq | None, fmpq | None]:
        left, right, tilt = profile.left, profile.right, profile.tilt
        low = tilt - left[0].gap if left else None if profile.bend == HALF else tilt
        high = tilt + right[0].gap if right else None if profile.bend else tilt
        return low, high

    return Box(axes, tuple(map(ends, recipe.profiles)))


def plainer_profiles(profile: Profile) -> Iterator[Profile]:
    options = [
        *EXTREMES[:2],
        replace(profile, left=profile.left[:-1], right=profile.right[:-1]),
        replace(profile, left=profile.left[:-1]),
        replace(profile, right=profile.right[:-1]),
        replace(profile, tilt=NOUGHT),
        replace(profile, kink=NOUGHT),
    ]
    return (option for option in dict.fromkeys(options) if option != profile)


def varied(recipe: Recipe, factor: fmpq, random: Random) -> Recipe:
    """With one number of one profile changed by about that factor."""
    place = random.randrange(len(recipe.profiles))
    profile = recipe.profiles[place]

    def share(old: fmpq) -> fmpq:
        return min(UNIT, max(NOUGHT, old + factor - 1))

    def side(turns: tuple[Turn, ...]) -> tuple[Turn, ...]:
        if not turns:
            return (Turn(random.choice(_GAPS), random.choice(_SHARES)),)
        index = random.randrange(len(turns))
        gap, bend, jump = turns[index]
        turn = random.choice((Turn(gap * factor, bend, jump), Turn(gap, share(bend), jump * factor)))
        return (*turns[:index], turn, *turns[index + 1 :])

    match random.randrange(7):
        case 0:
            profile = replace(profile, bend=share(profile.bend))
        case 1:
            profile = replace(profile, tilt=profile.tilt + factor - 1, kink=profile.kink * factor)
        case 2:
            profile = replace(profile, left=side(profile.left))
        case 3:
            profile = replace(profile, right=side(profile.right))
        case _:
            profile = profile.stretched(factor)
    return replace(recipe, profiles=(*recipe.profiles[:place], profile, *recipe.profiles[place + 1 :]))
