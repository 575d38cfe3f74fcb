"""A Marian or T5 checkpoint in PyTorch: its loss on a batch, and the gradients of that."""

from collections.abc import Collection, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import torch
import transformers
from torch import Tensor
from torch.nn import functional

from engine.neural.conversion import CONFIG, read_json
from engine.neural.tuning.examples import PADDING, Batch
from engine.neural.weights import Weights

_SAMPLED = 1024  # of the pieces that no example has, for each batch


class Network:
    """The embeddings stay as they are, so that pieces that the text lacks keep their meaning."""

    def __init__(self, checkpoint: Path, weights: Weights, used: Collection[int]) -> None:
        """`used` are the target pieces that the examples have."""
        self.device = torch.device("cuda" if torch.cuda.is_available() else "cpu")
        self._model = _load(checkpoint, weights).to(self.device).eval()
        self._model.lm_head.requires_grad_(False)
        for side in (self._model.get_encoder(), self._model.get_decoder()):
            for name in ("embed_tokens", "embed_positions"):
                if hasattr(side, name):
                    getattr(side, name).requires_grad_(False)
        self._model.get_input_embeddings().requires_grad_(False)
        self.parameters: dict[str, Tensor] = {
            name: values for name, values in self._model.named_parameters() if values.requires_grad
        }
        self.exact = {name: values.detach().clone() for name, values in self.parameters.items()}
        self._model.to(_fastest_type(self.device))
        config, head = self._model.config, self._model.lm_head.weight
        self._scale = config.d_model**-0.5 if getattr(config, "scale_decoder_outputs", 0) else 1.0
        self._bias = getattr(self._model, "final_logits_bias", head.new_zeros(len(head))).flatten()
        self._used = np.array(sorted(used))
        self._unused = np.setdiff1d(np.arange(len(head)), self._used)

    def gradients(self, batch: Batch, seed: int) -> Sequence[Tensor]:
        """Of the summed loss, in the order of `parameters`. Threads may call it at once.

        A team's text has a fifth of the vocabulary. A sample stands for the rest of it, as in
        Jean et al. (2015).
        """
        count = min(_SAMPLED, len(self._unused))
        sample = np.random.default_rng(seed).choice(self._unused, count, replace=False)
        pieces = self._tensor(np.concatenate([self._used, sample]))
        bias = self._bias[pieces]
        bias[len(self._used) :] += np.log(max(1, len(self._unused)) / max(1, count))
        logits = functional.linear(self._states(batch), self._model.lm_head.weight[pieces], bias)
        wanted = np.searchsorted(self._used, batch.target[batch.target != PADDING])
        loss = functional.cross_entropy(logits.float(), self._tensor(wanted), reduction="sum")
        return torch.autograd.grad(loss, list(self.parameters.values()))

    @torch.no_grad()
    def judge(self, batch: Batch) -> tuple[float, int]:
        """The summed loss over the whole vocabulary, and how many pieces it predicts."""
        head = self._model.lm_head.weight
        logits = functional.linear(self._states(batch), head, self._bias).float()
        wanted = self._tensor(batch.target[batch.target != PADDING])
        loss = functional.cross_entropy(logits, wanted, reduction="sum")
        return float(loss), int((logits.argmax(dim=1) == wanted).sum())

    def _states(self, batch: Batch) -> Tensor:
        """[piece to predict, width]"""
        source, target = self._tensor(batch.source), self._tensor(batch.target)
        before = target.roll(1, dims=1).clamp(min=0)
        before[:, 0] = self._model.config.decoder_start_token_id or 0
        mask = source != PADDING
        memory = self._model.get_encoder()(input_ids=source.clamp(min=0), attention_mask=mask)
        states = self._model.get_decoder()(
            input_ids=before,
            encoder_hidden_states=memory.last_hidden_state,
            encoder_attention_mask=mask,
            use_cache=False,
        ).last_hidden_state
        return states[target != PADDING] * self._scale

    def _tensor(self, numbers: np.ndarray) -> Tensor:
        return torch.from_numpy(numbers).to(self.device)


def _load(checkpoint: Path, weights: Weights) -> Any:
    """From weights that we have read ourselves, so that no pickle's code is run."""
    transformers.logging.set_verbosity_error()
    transformers.logging.disable_progress_bar()
    is_marian = read_json(checkpoint / CONFIG)["model_type"] == "marian"
    kind = transformers.MarianMTModel if is_marian else transformers.T5ForConditionalGeneration
    return kind.from_pretrained(
        None,
        config=kind.config_class.from_json_file(checkpoint / CONFIG),
        state_dict={name: torch.tensor(values) for name, values in weights.items()},
        dtype=torch.float32,
        attn_implementation="eager",
    )


def _fastest_type(device: torch.device) -> torch.dtype:
    """Bfloat16 is five times as fast where the hardware has it, and far slower where not."""
    if device.type == "cuda":
        is_native = torch.cuda.is_bf16_supported(including_emulation=False)
    else:
        abilities = torch.cpu.get_capabilities()
        is_native = any(abilities.get(name) for name in ("avx512_bf16", "amx_bf16", "bf16"))
    return torch.bfloat16 if is_native else torch.float32
