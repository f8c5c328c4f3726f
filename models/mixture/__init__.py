"""Lives that end in two ways: the belt model, and mixtures hidden in lives whose causes are not recorded."""

from wearline.models.mixture.belts import BeltFit, BeltModel, fit_belts
from wearline.models.mixture.size_line import SizeLine
from wearline.models.mixture.unlabelled import MIXTURES, MixtureFit, fit_mixture

__all__ = ["MIXTURES", "BeltFit", "BeltModel", "MixtureFit", "SizeLine", "fit_belts", "fit_mixture"]
