-- Attaches Neovim 0.7 or later to `newspeak lsp`. One server serves every buffer.
local config = { name = 'newspeak', cmd = { 'newspeak', 'lsp' }, flags = { debounce_text_changes = 50 } }
local client

local function attach(buffer)
  if vim.lsp.start then
    vim.lsp.start(config, { reuse_client = function(other) return other.name == config.name end })
    return
  end
  if not (client and vim.lsp.get_client_by_id(client)) then
    client = vim.lsp.start_client(config)
  end
  if client then
    vim.lsp.buf_attach_client(buffer, client)
  end
end

vim.api.nvim_create_autocmd('FileType', {
  pattern = 'newspeak',
  callback = function(event)
    attach(event.buf)
    vim.bo[event.buf].omnifunc = 'v:lua.vim.lsp.omnifunc'
    local lsp = vim.lsp.buf
    for keys, action in pairs({
      K = lsp.hover,
      gd = lsp.definition,
      grr = lsp.references,
      gra = lsp.code_action,
      gO = lsp.document_symbol,
      grf = lsp.format or lsp.formatting_sync,
    }) do
      vim.keymap.set('n', keys, function() action() end, { buffer = event.buf })
    end
  end,
})
