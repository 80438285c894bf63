"""The steps of CMSM. The paper leaves open how cores are picked; docs/method.md has our rule."""
