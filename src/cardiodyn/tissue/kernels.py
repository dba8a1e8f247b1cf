"""Explicit Euler steps of the two models, in single precision.

Only sums, products, quotients and comparisons are used, and fast-math is off. IEEE 754 fixes the
result of each, so a chaotic run does not depend on the processor or its mathematical library.

A state is (variables, planes, cells): each plane is flat and has a rim of one cell that repeats
its neighbour, so that nothing flows through the edges. ``spare`` takes u at every other step.
"""

import numpy as np
from numba import njit
from numpy.typing import NDArray

from cardiodyn.tissue.parameters import BuenoOrovio, FentonKarma

Field = NDArray[np.float32]
single = np.float32

_ZERO, _HALF, _ONE, _FOUR, _SIX, _TWENTY = map(single, (0, 0.5, 1, 4, 6, 20))
# Where the rational form of tanh reaches 1.
_SATURATED = single(4.9718)
# Decays stop here, short of subnormal numbers, which some processors take 100 times longer over.
_TINY = single(1e-15)
# Steps taken in one sweep through a block, each a plane behind the last, while it is in the cache.
_DEPTH = 8

_inline = njit(cache=True, inline="always", error_model="numpy")
_kernel = njit(cache=True, error_model="numpy")


@_inline
def sigmoid(x: single) -> tuple[single, single]:
    """The numerator and denominator of (1 + tanh x) / 2, to 5e-5, by Lambert's fraction."""
    x = x if x < _SATURATED else _SATURATED
    x = x if x > -_SATURATED else -_SATURATED
    square = x * x
    odd = ((square + single(378)) * square + single(17325)) * square + single(135135)
    even = ((single(28) * square + single(3150)) * square + single(62370)) * square + single(135135)
    return _HALF * (even + x * odd), even


@_inline
def _floored(x: single) -> single:
    return x if abs(x) > _TINY else _TINY


@_kernel
def _mirror(plane: Field, width: int) -> None:
    """Copy the outermost cells of the tissue into the rim."""
    for start in range(width, len(plane) - width, width):
        plane[start] = plane[start + 1]
        plane[start + width - 1] = plane[start + width - 2]
    last = len(plane) - width
    for i in range(width):
        plane[i] = plane[width + i]
        plane[last + i] = plane[last - width + i]


@_kernel
def _fenton_karma_plane(
    old: Field,
    new: Field,
    state: Field,
    z: int,
    width: int,
    p: FentonKarma,
    dt: float,
    mix: float,
) -> None:
    """``mix`` is D dt / dx². The Laplacian has seven points, which in one plane come to five."""
    plane = old[z]
    out = new[z, width:]
    vs = state[1, z, width:]
    ws = state[2, z, width:]
    west = plane[width - 1 :]
    centre = plane[width:]
    east = plane[width + 1 :]
    south = plane[2 * width :]
    below, above = old[max(z - 1, 0), width:], old[min(z + 1, len(old) - 1), width:]
    u_c = single(p.u_c)
    u_v = single(p.u_v)
    u_si = single(p.u_si)
    k = single(p.k)
    share = single(mix)
    fast, slow = single(dt / p.tau_d), single(dt / p.tau_si)
    leak, outward = single(dt / p.tau_0), single(dt / p.tau_r)
    v_shut = single(dt / p.tau_v_plus)
    v_open1 = single(dt / p.tau_v1)
    v_open2 = single(dt / p.tau_v2)
    w_shut, w_open = single(dt / p.tau_w_plus), single(dt / p.tau_w_minus)
    for i in range(len(plane) - 2 * width):
        u, v, w = centre[i], vs[i], ws[i]
        around = (west[i] + east[i]) + (plane[i] + south[i]) + (below[i] + above[i])
        excited = u >= u_c
        top, bottom = sigmoid(k * (u - u_si))
        current = (fast * v * (_ONE - u) * (u - u_c) - outward) if excited else (-leak * u)
        out[i] = _floored(u + (share * (around - _SIX * u) + current + slow * w * top / bottom))
        v_open = v_open1 if u < u_v else v_open2
        vs[i] = _floored(v + (-v_shut * v if excited else v_open * (_ONE - v)))
        ws[i] = w + (-w_shut * w if excited else w_open * (_ONE - w))


@_kernel
def fenton_karma(
    state: Field, spare: Field, width: int, p: FentonKarma, dt: float, mix: float, steps: int
) -> None:
    """After an odd number of steps, u is in ``spare``."""
    planes = len(spare)
    for z in range(planes):
        _mirror(state[0, z], width)
    for done in range(0, steps, _DEPTH):
        depth = min(_DEPTH, steps - done)
        for front in range(planes + depth - 1):
            for step in range(max(0, front - planes + 1), min(depth, front + 1)):
                old, new = (spare, state[0]) if step % 2 else (state[0], spare)
                _fenton_karma_plane(old, new, state, front - step, width, p, dt, mix)
                _mirror(new[front - step], width)


@_kernel
def _bueno_orovio_plane(
    old: Field, new: Field, state: Field, width: int, p: BuenoOrovio, dt: float, mix: float
) -> None:
    """The Laplacian has nine points: (4 edges + corners - 20 centre) / 6."""
    first = width + 1
    out = new[first:]
    vs = state[1, 0, first:]
    ws = state[2, 0, first:]
    ss = state[3, 0, first:]
    middle, south = old[width:], old[2 * width :]
    share = single(mix / 6)
    step = single(dt)
    u_o = single(p.u_o)
    u_u = single(p.u_u)
    theta_v, theta_w = single(p.theta_v), single(p.theta_w)
    theta_v_minus, theta_o = single(p.theta_v_minus), single(p.theta_o)
    fast, slow = single(dt / p.tau_fi), single(dt / p.tau_si)
    leak1, leak2 = single(dt / p.tau_o1), single(dt / p.tau_o2)
    v_shut = single(dt / p.tau_v_plus)
    v_rate1 = single(dt / p.tau_v1)
    v_rate2 = single(dt / p.tau_v2)
    w_shut = single(dt / p.tau_w_plus)
    w_inf = single(p.w_inf)
    w_slope = single(1 / p.tau_w_inf)
    s_rate1, s_rate2 = single(dt / p.tau_s1), single(dt / p.tau_s2)
    k_s = single(p.k_s)
    u_s = single(p.u_s)
    k_w = single(p.k_w)
    u_w = single(p.u_w)
    k_so, u_so = single(p.k_so), single(p.u_so)
    tau_w1, tau_w_span = single(p.tau_w1), single(p.tau_w2 - p.tau_w1)
    tau_so1, tau_so_span = single(p.tau_so1), single(p.tau_so2 - p.tau_so1)
    for i in range(len(old) - 2 * first):
        u, v, w, s = middle[i + 1], vs[i], ws[i], ss[i]
        edges = (middle[i] + middle[i + 2]) + (old[i + 1] + south[i + 1])
        corners = (old[i] + old[i + 2]) + (south[i] + south[i + 2])
        firing = u >= theta_v
        active = u >= theta_w
        resting = u < theta_o
        # tau_so matters only above theta_w and tau_w only below, so one sigmoid serves both.
        top, bottom = sigmoid(k_so * (u - u_so) if active else k_w * (u - u_w))
        base, span = (tau_so1, tau_so_span) if active else (tau_w1, tau_w_span)
        rate = step * bottom / (base * bottom + span * top)
        leak = leak1 if resting else leak2
        current = (slow * w * s - rate) if active else (leak * (u_o - u))
        current += fast * v * (u - theta_v) * (u_u - u) if firing else _ZERO
        out[i] = _floored(u + (share * (_FOUR * edges + corners - _TWENTY * u) + current))
        recovery = v_rate1 * (_ONE - v) if u < theta_v_minus else -v_rate2 * v
        vs[i] = _floored(v + (-v_shut * v if firing else recovery))
        w_target = (_ONE - w_slope * u) if resting else w_inf
        ws[i] = w + (-w_shut * w if active else rate * (w_target - w))
        top, bottom = sigmoid(k_s * (u - u_s))
        ss[i] = s + (s_rate2 if active else s_rate1) * (top / bottom - s)


@_kernel
def bueno_orovio(
    state: Field, spare: Field, width: int, p: BuenoOrovio, dt: float, mix: float, steps: int
) -> None:
    """One plane only. After an odd number of steps, u is in ``spare``."""
    old, new = state[0, 0], spare[0]
    _mirror(old, width)
    for _ in range(steps):
        _bueno_orovio_plane(old, new, state, width, p, dt, mix)
        _mirror(new, width)
        old, new = new, old
