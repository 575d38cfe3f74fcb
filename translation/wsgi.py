"""The web application, loaded in full before the server forks its processes."""

import os

from django.core.wsgi import get_wsgi_application
from django.urls import reverse

from engine.warm_up import warm_up

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "translation.settings")
application = get_wsgi_application()
reverse("projects")  # imports every view
warm_up()
