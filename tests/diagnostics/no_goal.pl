helper.
