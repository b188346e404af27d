"""Did the study replicate?"""
