autocmd BufRead,BufNewFile *.nsp setfiletype newspeak
