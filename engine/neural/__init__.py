"""Pretrained translation models: finding, installing and running them."""
