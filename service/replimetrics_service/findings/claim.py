"""What the studies were tested for."""

from ..calculators.shared.stated_claim import (
    ROSENKRANZ_2021,
    ClaimOutput,
    StatedClaim,
    claim_columns,
)

__all__ = ["ROSENKRANZ_2021", "ClaimOutput", "StatedClaim", "claim_columns"]
