"""Neural models, outside engines and grammars."""

from django.urls import URLPattern, path

from editors.views import drafting, encoder, engines, grammars, induction, neural, starter_data

site: list[URLPattern] = [
    path("models/", neural.index, name="neural-models"),
    path("models/<int:pretrained_model>/remove/", neural.remove, name="remove-neural-model"),
    path("models/offers/", neural.offers, name="neural-offers"),
    path("models/encoder/", encoder.card, name="encoder"),
    path("models/encoder/install/", encoder.install, name="install-encoder"),
    path("models/encoder/cancel/", encoder.cancel, name="cancel-encoder"),
    path("models/encoder/remove/", encoder.remove, name="remove-encoder"),
    path("engines/", engines.index, name="engines"),
    path("engines/new/<slug:kind>/", engines.add, name="new-engine"),
    path("engines/<int:pk>/", engines.change, name="engine"),
    path("engines/<int:pk>/delete/", engines.delete, name="delete-engine"),
    path("grammars/<slug:name>/", grammars.shipped, name="shipped-grammar"),
]
project: list[URLPattern] = [
    path("drafting/", drafting.page, name="drafting"),
    path("drafting/notices/", drafting.notices, name="drafting-notices"),
    path("neural/download/", neural.download, name="download-neural-models"),
    path("neural/cancel/", neural.cancel, name="cancel-neural-download"),
    path("neural/<str:language>/choose/", neural.choose, name="choose-neural-model"),
    path("neural/<str:language>/retry/", neural.try_again, name="retry-neural-model"),
    path("engines/<int:engine>/switch/", drafting.switch_engine, name="switch-engine"),
    path("engines/<int:engine>/up/", drafting.move_up, name="move-engine-up"),
    path("engines/<int:engine>/renew/", drafting.renew, name="renew-engine"),
    path("engines/<int:engine>/retry/", drafting.retry, name="retry-engine"),
    path("grammars/new/<str:language>/", grammars.add, name="new-grammar"),
    path("grammars/<int:grammar>/", grammars.page, name="grammar"),
    path("grammars/<int:grammar>/try/", grammars.try_out, name="try-grammar"),
    path("grammars/<int:grammar>/switch/", grammars.switch, name="switch-grammar"),
    path("grammars/<int:grammar>/delete/", grammars.delete, name="delete-grammar"),
    path("induction/", induction.learn, name="learn-grammar"),
    path("induction/cancel/", induction.cancel, name="cancel-learning"),
    path("opus/", starter_data.fetch, name="fetch-corpus"),
    path("opus/cancel/", starter_data.cancel, name="cancel-fetch"),
]
document: list[URLPattern] = []
target: list[URLPattern] = []
