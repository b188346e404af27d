"""The classical ways to combine two p-values, each judged at alpha squared."""

import numpy as np
from scipy.special import gammainc, gammainccinv, gammaincinv

from .._numerics.arrays import floats
from .._numerics.normal import log_tail, upper_quantile, upper_quantile_log
from ..typing import FloatArray
from ._base import HELD_2024, MICHELOUD_2023, Criterion, OfPValues


class Fisher(OfPValues):
    """The product p_o p_r is small: minus its logarithm is gamma with shape 2."""

    name = "fisher"
    title = "Fisher's product of p-values"
    assumptions = "One very small p-value is enough, even if the other study points the other way."
    citation = HELD_2024

    @property
    def log_product_max(self) -> FloatArray:
        """The logarithm of the largest product that succeeds."""
        return floats(-gammainccinv(2, self.level))

    def _combined(self, log_p_o: FloatArray, log_p_r: FloatArray) -> FloatArray:
        log_product = log_p_o + log_p_r
        return np.where(log_product == -np.inf, -np.inf, log_product + np.log1p(-log_product))

    def z_r_min(self, z_o: FloatArray, c: FloatArray) -> FloatArray:
        return upper_quantile_log(np.minimum(self.log_product_max - log_tail(z_o), 0))

    def z_o_certain(self) -> FloatArray:
        return upper_quantile_log(self.log_product_max)


class Pearson(Criterion):
    """The product (1 - p_o)(1 - p_r) is large: minus its logarithm is gamma with shape 2."""

    name = "pearson"
    title = "Pearson's combination"
    assumptions = "Both p-values must be small; nearly the same as Edgington's sum."
    citation = MICHELOUD_2023

    @property
    def log_product_min(self) -> FloatArray:
        """The logarithm of the smallest product that succeeds."""
        return floats(-gammaincinv(2, self.level))

    def log_p(self, z_o: FloatArray, z_r: FloatArray, c: FloatArray) -> FloatArray:
        x = -log_tail(-z_o) - log_tail(-z_r)
        log_p, is_far_out = floats(np.log(gammainc(2, x))), x < 1e-20
        if not is_far_out.any():
            return log_p
        # There x is p_o + p_r and its distribution function x**2/2, which would underflow.
        far_out = 2 * np.logaddexp(log_tail(z_o), log_tail(z_r)) - np.log(2)
        return np.where(is_far_out, far_out, log_p)

    def z_r_min(self, z_o: FloatArray, c: FloatArray) -> FloatArray:
        return -upper_quantile_log(np.minimum(self.log_product_min - log_tail(-z_o), 0))

    def z_o_min(self, c: FloatArray) -> FloatArray:
        return -upper_quantile_log(self.log_product_min)


class MetaAnalysis(Criterion):
    """The fixed-effect pooled estimate is significant: z-values weighted by 1/se."""

    name = "meta_analysis"
    title = "Fixed-effect meta-analysis"
    assumptions = (
        "Both studies estimate one effect without bias. A strong original can succeed alone."
    )
    citation = HELD_2024
    uses_c = True

    def variance_ratio(self, c: FloatArray) -> FloatArray:
        """The replication's weight in the pooled estimate, relative to the original's."""
        return c

    def log_p(self, z_o: FloatArray, z_r: FloatArray, c: FloatArray) -> FloatArray:
        c = self.variance_ratio(c)
        return log_tail((z_o + np.sqrt(c) * z_r) / np.sqrt(1 + c))

    def z_r_min(self, z_o: FloatArray, c: FloatArray) -> FloatArray:
        c = self.variance_ratio(c)
        return floats((np.sqrt(1 + c) * upper_quantile(self.level) - z_o) / np.sqrt(c))


class Stouffer(MetaAnalysis):
    """The sum of the two z-values is large: a meta-analysis of equally precise studies."""

    name = "stouffer"
    title = "Stouffer's sum of z-values"
    assumptions = "The studies weigh the same, whatever their size. One can make up for the other."
    citation = MICHELOUD_2023
    uses_c = False

    def variance_ratio(self, c: FloatArray) -> FloatArray:
        return floats(1)
