"""Fine-tuning a pretrained model. Only `network` and `trainer` import PyTorch."""
