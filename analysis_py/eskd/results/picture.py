"""A picture in a notebook."""


class Picture:
    pass
