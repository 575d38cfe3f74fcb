"""A tiny Marian model with random weights, saved as the repositories of OPUS-MT are."""

import io
import json

import sentencepiece
import torch
import transformers

ENGLISH = ["the dog sees a window", "a cat opens the door", "my friend reads this book"]
POLISH = ["pies widzi okno", "kot otwiera drzwi", "przyjaciel czyta tę książkę"]
LANGUAGE_TOKENS = [">>ces<<", ">>pol<<"]


def save_marian(folder):
    """Returns the model and its tokeniser. Like `opus-mt-en-zlw`, it has several targets."""
    folder.mkdir()
    pieces = [*_train(ENGLISH, folder / "source.spm"), *_train(POLISH, folder / "target.spm")]
    vocabulary = list(dict.fromkeys(["</s>", "<unk>", *pieces, *LANGUAGE_TOKENS, "<pad>"]))
    (folder / "vocab.json").write_text(json.dumps({p: n for n, p in enumerate(vocabulary)}))
    names = [str(folder / name) for name in ("source.spm", "target.spm", "vocab.json")]
    tokeniser = transformers.MarianTokenizer(*names, source_lang="eng", target_lang="zlw")
    tokeniser.save_pretrained(folder)
    pad = len(vocabulary) - 1
    sizes = {"layers": 2, "attention_heads": 4, "ffn_dim": 48}
    config = transformers.MarianConfig(
        **{f"{side}_{name}": n for side in ("encoder", "decoder") for name, n in sizes.items()},
        vocab_size=len(vocabulary),
        d_model=32,
        activation_function="swish",
        scale_embedding=True,
        max_position_embeddings=512,
        pad_token_id=pad,
        decoder_start_token_id=pad,
        eos_token_id=0,
    )
    torch.manual_seed(1)
    model = transformers.MarianMTModel(config).eval()
    with torch.no_grad():  # a new model's biases are zero, and would hide a mistake
        for name, values in model.state_dict().items():
            if "embed_positions" not in name:
                values += 0.2 * torch.randn_like(values)
    model.save_pretrained(folder)
    return model, tokeniser


def _train(sentences, path):
    written = io.BytesIO()
    sentencepiece.SentencePieceTrainer.train(
        sentence_iterator=iter(sentences),
        model_writer=written,
        vocab_size=40,
        hard_vocab_limit=False,
        minloglevel=2,
    )
    path.write_bytes(written.getvalue())
    processor = sentencepiece.SentencePieceProcessor(model_proto=written.getvalue())
    return processor.id_to_piece(list(range(3, processor.get_piece_size())))
